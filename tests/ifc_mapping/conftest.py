from cutting import cut, model

__all__ = ["cut", "model"]
