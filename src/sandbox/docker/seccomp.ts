/**
 * The system calls that Python, a shell and the container runtime need, on x86-64 and on Arm. A runtime skips a
 * name that its architecture lacks. Every one of these is also allowed by Docker's default profile.
 */
const ALLOWED = {
  files: `read write readv writev pread64 pwrite64 open openat openat2 close close_range lseek stat lstat fstat
    newfstatat statx statfs fstatfs access faccessat faccessat2 getdents64 getcwd chdir fchdir readlink readlinkat
    mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 link linkat symlink symlinkat chmod fchmod
    fchmodat fchown umask utimensat truncate ftruncate fsync fdatasync flock fcntl ioctl dup dup2 dup3 pipe pipe2
    sendfile copy_file_range listxattr llistxattr flistxattr getxattr lgetxattr fgetxattr chown lchown fchownat
    fchmodat2 mknod mknodat preadv pwritev preadv2 pwritev2 fallocate fadvise64 eventfd2`,
  memory: "brk mmap munmap mremap mprotect madvise msync",
  processes: `fork vfork execve exit exit_group wait4 waitid kill tkill tgkill getpid getppid gettid getpgrp getpgid
    setpgid getsid setsid prctl arch_prctl set_tid_address set_robust_list rseq futex sched_yield
    sched_getaffinity prlimit64 getrlimit getrusage times getpriority setpriority`,
  identity:
    "getuid geteuid getgid getegid getresuid getresgid getgroups setuid setgid setresuid setresgid setgroups capget capset",
  signals: `rt_sigaction rt_sigprocmask rt_sigreturn rt_sigsuspend rt_sigtimedwait sigaltstack restart_syscall pause
    alarm setitimer getitimer rt_sigpending`,
  waiting: `poll ppoll select pselect6 epoll_create1 epoll_ctl epoll_wait epoll_pwait nanosleep clock_nanosleep`,
  sockets: `socketpair bind listen accept accept4 connect shutdown sendto recvfrom sendmsg recvmsg getsockname
    getpeername getsockopt setsockopt`,
  system: "uname sysinfo getrandom clock_gettime clock_getres gettimeofday time",
};

/** The `CLONE_NEW*` flags, with which `clone` would make a namespace. */
const NAMESPACE_FLAGS = 0x7e020000;
const SOCKET_FAMILIES = { unix: 1, ipv4: 2, ipv6: 10 };
const ENOSYS = 38;

/**
 * A seccomp profile that is shorter than the engine's default and covers only the engine's own architecture.
 * The runtime compiles the profile for every container, so this one is faster to start as well as tighter.
 */
export const SECCOMP_ALLOW_LIST = JSON.stringify({
  defaultAction: "SCMP_ACT_ERRNO",
  syscalls: [
    { action: "SCMP_ACT_ALLOW", names: Object.values(ALLOWED).flatMap((names) => names.split(/\s+/)) },
    {
      action: "SCMP_ACT_ALLOW",
      names: ["clone"],
      args: [{ index: 0, op: "SCMP_CMP_MASKED_EQ", value: NAMESPACE_FLAGS, valueTwo: 0 }],
    },
    // Seccomp cannot read the flags of clone3. With this error the C library uses clone instead.
    { action: "SCMP_ACT_ERRNO", names: ["clone3"], errnoRet: ENOSYS },
    ...Object.values(SOCKET_FAMILIES).map((family) => ({
      action: "SCMP_ACT_ALLOW",
      names: ["socket"],
      args: [{ index: 0, op: "SCMP_CMP_EQ", value: family }],
    })),
  ],
});
