"""The wire contract as pydantic models, and the rules that apply to them. No I/O."""
