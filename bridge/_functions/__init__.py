"""The public functions, each with its declaration. A module is a subject, loaded on first use."""
