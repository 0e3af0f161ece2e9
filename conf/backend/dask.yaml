name: dask
about: "dask.distributed: a local cluster, or the scheduler at backend.address"
