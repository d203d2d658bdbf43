"""Other tools' measurements, to windows.

`files` reads each file into tracks, `layout` decides where the windows lie, and `windowing` fills
them. Only the readers of files use polars, and the API runs them in a process of their own.
"""
