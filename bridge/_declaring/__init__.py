"""What the declaration of a public function is made of, and the options that many share."""
