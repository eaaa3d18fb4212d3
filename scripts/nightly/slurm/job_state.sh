#!/bin/sh
# Tells Snakemake how a Slurm job stands. Uses squeue, since many clusters keep no accounts.

# sbatch --parsable prints JOB or JOB;CLUSTER.
state=$(LC_ALL=C squeue --noheader --states=all --format=%T --jobs="${1%%;*}" 2>&1)
case $state in
COMPLETED) echo success ;;
BOOT_FAIL | CANCELLED | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | PREEMPTED | TIMEOUT | \
    "" | *"Invalid job id"*) echo failed ;;
*) echo running ;; # Also while the controller does not answer.
esac
