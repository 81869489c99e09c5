"""What can be proven from data with error bounds. docs/rounded-data.md has the arguments."""
