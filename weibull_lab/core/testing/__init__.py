"""Could chance alone have made this?"""
