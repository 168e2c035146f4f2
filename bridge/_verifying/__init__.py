"""Records of answers, and the one route from a record or a result to its proof or second method."""
