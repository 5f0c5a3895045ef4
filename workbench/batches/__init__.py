"""Running one job over a stream of items, in batches, on several processes or on a Dask cluster."""
