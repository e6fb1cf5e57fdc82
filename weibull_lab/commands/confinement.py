"""Shutting a program into its working folder, on Linux: Landlock guards the files, and seccomp all else.

As a script, `confinement.py READABLE ... -- PROGRAM ...`. It imports only the standard library, so that no thread is
started before the limits hold.
"""

import ctypes
import errno
import os
import socket
import struct
import sys
from pathlib import Path

MOST_MEMORY = 4 * 2**30
LARGEST_FILE = 100 * 2**20

# From linux/landlock.h. The numbers of these calls are the same on all the usual processors.
CREATE_RULESET, ADD_RULE, RESTRICT_SELF = 444, 445, 446
EXECUTE, WRITE_FILE, READ_FILE, READ_DIR = 1, 2, 4, 8
MAKE_DEVICE_OR_LINK = 1 << 6 | 1 << 11 | 1 << 12
EVERY_RIGHT = (1 << 15) - 1  # of version 3, the first that guards against truncating
OWN_SIGNALS_AND_SOCKETS = 3  # from version 6 on

# From seccomp.h, linux/sched.h, linux/prctl.h and linux/capability.h.
ALLOW, FAIL_WITH = 0x7FFF0000, 0x00050000
NOT_EQUAL, MASKED_EQUAL = 1, 7
CLONE_THREAD = 0x10000
NO_NEW_PRIVILEGES = 38
CAPABILITY_VERSION = 0x20080522

REFUSED = {
    "other programs' sockets": "connect io_uring_setup",
    "new processes, which would each have their own limits": "fork vfork",
    "other processes": "kill tkill tgkill rt_sigqueueinfo rt_tgsigqueueinfo pidfd_open setpriority sched_setaffinity",
    "what the user's programs share": "keyctl add_key request_key shmget shmat msgget msgsnd msgrcv semget mq_open",
    "memory that no limit counts": "memfd_create",
    "a file's mode and owner": "chmod fchmod fchmodat fchmodat2 chown fchown lchown fchownat",
    "its dates": "utime utimes utimensat futimesat",
    "its attributes": "setxattr lsetxattr fsetxattr setxattrat removexattr lremovexattr fremovexattr removexattrat",
}


class _Condition(ctypes.Structure):
    _fields_ = [("at", ctypes.c_uint), ("test", ctypes.c_int), ("a", ctypes.c_uint64), ("b", ctypes.c_uint64)]


def is_available() -> bool:
    if sys.platform != "linux":
        return False
    try:
        ctypes.CDLL("libseccomp.so.2")
        return _landlock_version() >= 3
    except OSError:
        return False


def confine(readable: list[str]) -> None:
    """For this process and whatever it becomes. Raises OSError unless every limit holds."""
    import resource  # Windows has none

    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    resource.setrlimit(resource.RLIMIT_FSIZE, (LARGEST_FILE, LARGEST_FILE))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _libc("prctl", NO_NEW_PRIVILEGES, 1, 0, 0, 0)
    _libc("capset", struct.pack("Ii", CAPABILITY_VERSION, 0), bytes(24))  # or root could lift the limits
    _refuse_calls()
    _guard_files(readable)


def _guard_files(readable: list[str]) -> None:
    scope = OWN_SIGNALS_AND_SOCKETS if _landlock_version() >= 6 else 0
    rules = _libc("syscall", CREATE_RULESET, struct.pack("QQQ", EVERY_RIGHT, 0, scope), 24, 0)
    rights = {path: EXECUTE | READ_FILE | (READ_DIR if Path(path).is_dir() else 0) for path in readable}
    rights[os.devnull] = READ_FILE | WRITE_FILE
    rights["."] = EVERY_RIGHT & ~MAKE_DEVICE_OR_LINK
    for path, allowed in rights.items():
        _libc("syscall", ADD_RULE, rules, 1, struct.pack("=Qi", allowed, os.open(path, os.O_PATH)), 0)
    _libc("syscall", RESTRICT_SELF, rules, 0)


def _refuse_calls() -> None:
    seccomp = ctypes.CDLL("libseccomp.so.2")
    seccomp.seccomp_init.restype = ctypes.c_void_p
    rules = ctypes.c_void_p(seccomp.seccomp_init(ALLOW))

    def refuse(name: str, *conditions: _Condition, error: int = errno.EPERM) -> None:
        call = seccomp.seccomp_syscall_resolve_name(name.encode())
        is_known = call != -1  # the newest calls are not, to an older libseccomp
        if is_known and seccomp.seccomp_rule_add(rules, FAIL_WITH | error, call, len(conditions), *conditions):
            raise OSError(f"seccomp cannot refuse {name}")

    for name in " ".join(REFUSED.values()).split():
        refuse(name)
    # A kernel listens on local streams. Datagrams would need no `connect` to reach another program.
    for name in "socket", "socketpair":  # ZeroMQ aborts on any other error than this
        refuse(name, _Condition(0, NOT_EQUAL, socket.AF_UNIX), error=errno.EOPNOTSUPP)
        refuse(name, _Condition(1, MASKED_EQUAL, socket.SOCK_DGRAM, socket.SOCK_DGRAM), error=errno.EOPNOTSUPP)
    refuse("clone", _Condition(0, MASKED_EQUAL, CLONE_THREAD, 0))
    refuse("clone3", error=errno.ENOSYS)  # its flags cannot be seen, and this sends libc back to clone
    refuse("prlimit64", _Condition(0, NOT_EQUAL, 0))
    if seccomp.seccomp_load(rules):
        raise OSError("seccomp cannot be used")


def _landlock_version() -> int:
    return _libc("syscall", CREATE_RULESET, None, 0, 1)


def _libc(name: str, *arguments: int | bytes | None) -> int:
    function = getattr(ctypes.CDLL(None, use_errno=True), name)
    answer = function(*(ctypes.c_long(each) if isinstance(each, int) else each for each in arguments))
    if answer < 0:
        raise OSError(ctypes.get_errno(), f"{name} failed")
    return answer


if __name__ == "__main__":
    split = sys.argv.index("--")
    confine(sys.argv[1:split])
    os.execv(sys.argv[split + 1], sys.argv[split + 1 :])
