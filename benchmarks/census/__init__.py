"""What a person does next with an answer: every function, kind of entry and next step."""
