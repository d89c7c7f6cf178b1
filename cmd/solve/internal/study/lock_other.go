//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package study

import "os"

// lock does nothing here, so each process needs a log of its own.
func lock(*os.File) (unlock func()) { return func() {} }
