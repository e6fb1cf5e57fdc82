"""What each column is for. Assigning never asks, and the rules that ask never assign."""
