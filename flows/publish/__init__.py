"""Write a run's results."""
