package kernelspec

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Program returns the path of the running program. It keeps the link that the
// user ran, since package managers move the file behind it at each upgrade.
func Program() (string, error) {
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	if typed, err := exec.LookPath(os.Args[0]); err == nil && sameFile(typed, program) {
		return filepath.Abs(typed)
	}
	return program, nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// isTemporary reports whether path is in a temporary folder or was built by
// `go run`, which works in a go-build folder or in its cache.
func isTemporary(path string) bool {
	roots := []string{os.TempDir(), "/tmp", "/var/tmp", os.Getenv("GOCACHE"), os.Getenv("GOTMPDIR")}
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if strings.HasPrefix(filepath.Base(dir), "go-build") || slices.ContainsFunc(roots, func(root string) bool { return sameFile(root, dir) }) {
			return true
		}
	}
	return false
}
