"""State-space systems, their difference equations, and isomorphism."""
