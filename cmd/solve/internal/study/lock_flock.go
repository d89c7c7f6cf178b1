//go:build linux || darwin || freebsd || netbsd || openbsd || dragonfly

package study

import (
	"os"
	"syscall"
)

// lock keeps other processes out of file until unlock is called. On a file
// system without locks it does nothing.
func lock(file *os.File) (unlock func()) {
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_EX)
	return func() { _ = syscall.Flock(int(file.Fd()), syscall.LOCK_UN) }
}
