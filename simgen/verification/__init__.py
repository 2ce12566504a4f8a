"""Both engines on the same wind and waves."""
