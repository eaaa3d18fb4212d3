/// How many processors this process may keep busy.
#ifndef RS_BASE_PROCESSORS_H
#define RS_BASE_PROCESSORS_H

/// The least of the cores that the process is bound to, its control groups' quota and the CPUs of
/// its Slurm job. OMP_NUM_THREADS overrides them all.
int rs_default_threads(void);

/// The tightest CPU quota on the control groups in the file `membership` and on their ancestors,
/// under the folder `mount`, in processors and rounded up. INT_MAX where there is none.
int rs_cgroup_processors(const char *membership, const char *mount);

#endif
