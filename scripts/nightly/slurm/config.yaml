# Snakemake profile for Slurm. To change it for good, copy this folder and pass it to --profile.
# sbatch also takes SBATCH_PARTITION and SBATCH_ACCOUNT from the environment.
cluster: >-
  sbatch --parsable --job-name=roadspot-{rule} --cpus-per-task={threads}
  --mem={resources.mem_mb} --time={resources.runtime} --output={output}.slurm.log
cluster-status: job_state.sh
cluster-cancel: scancel
jobs: 50
latency-wait: 60
max-status-checks-per-second: 5
default-resources:
  - mem_mb=4000
  - runtime=120
