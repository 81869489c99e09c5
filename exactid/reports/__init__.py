"""The public questions: each chooses a method, and gives its result as a public value."""
