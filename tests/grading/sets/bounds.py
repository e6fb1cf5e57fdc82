def clear(value, edges, by):
    """Whether a decision that compares this value with these edges would stand if they moved by this share."""
    return all(max(value / edge, edge / value) > 1 + by for edge in edges)
