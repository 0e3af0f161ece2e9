# The defaults of every run. A study file, and then the command line, override them.
defaults:
  - solver: cvp
  - design: gaussian
  - signal: uniform
  - noise: gaussian
  - backend: local
  - _self_

n: 10                 # measurements
p: 30                 # features
N: 53                 # bits of X
y_bits: null          # bits of y after the point; null: N
Q: 1                  # the denominator of β*
R: 100                # the bound on β*
k: 5                  # non-zero entries of a sparse signal
sigma: 0              # the noise's standard deviation
support: null         # known values of β*, such as [sqrt(2), pi]; null: the signal's own
support_size: null
magnitude: false      # y = |Xβ*| + W
told:                 # what solvers are told: truth, another value, or null for nothing
  R: truth
  Q: truth
  sigma: truth

trials: null          # null: 20 for a cell, at most 1000 with stop_width, 200 for a whole search
seed: 0
time_limit: 60        # seconds for a trial
stop_width: null      # stop a cell once its 95% interval is this narrow
search:
  axis: null          # the key along which to find the threshold
  low: null
  high: null
  level: 0.5

out: null             # null: results/ and the study's name
jobs: null            # null: a worker for each core
memory_limit: null    # for each worker, such as 4GB
retry: null           # crashed, timeout or both: run such trials again
shard: null           # such as 2/8
part: null            # run only these parts of a study
plugins: []           # Python files with solvers or distributions of your own
