# Snakemake 7 profile for Slurm. To change it for good, copy this folder and pass it to --profile.
# Partition, account, memory and time are the cluster's defaults, unless SBATCH_PARTITION,
# SBATCH_ACCOUNT, SBATCH_MEM_PER_NODE or SBATCH_TIMELIMIT is set.
cluster: >-
  sbatch --parsable --job-name=roadspot-{rule} --cpus-per-task={threads} --output={output}.log
cluster-status: job_state.sh
cluster-cancel: scancel
jobs: 50
latency-wait: 60
max-status-checks-per-second: 5
set-threads:
  - region=1
