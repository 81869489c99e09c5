"""From data to laws, models, verdicts and counterexamples."""
