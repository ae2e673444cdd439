"""The steps of the job that renders a page's body, which is in `outputs/bodies.py`."""
