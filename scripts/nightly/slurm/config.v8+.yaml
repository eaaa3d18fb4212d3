# The same profile as config.yaml, for Snakemake 8 and later, which read this file in its place.
# They need the package snakemake-executor-plugin-cluster-generic.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --job-name=roadspot-{rule} --cpus-per-task={threads} --output={output}.log
cluster-generic-status-cmd: job_state.sh
cluster-generic-cancel-cmd: scancel
jobs: 50
latency-wait: 60
max-status-checks-per-second: 5
set-threads:
  - region=1
