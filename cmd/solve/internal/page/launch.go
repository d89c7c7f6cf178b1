package page

import (
	"os/exec"
	"runtime"
)

// OpenBrowser asks the system to show an address. It may not return until the browser closes.
func OpenBrowser(address string) error {
	switch runtime.GOOS {
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", address).Run()
	case "darwin":
		return exec.Command("open", address).Run()
	}
	return exec.Command("xdg-open", address).Run()
}
