"""How the answers of each subject are checked: evidence for a proof, and second methods."""
