package kernelspec

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// UserDataDir returns the user's Jupyter data directory, by the rules of jupyter_core.
func UserDataDir() (string, error) { return userDataDir(runtime.GOOS, os.LookupEnv, homeDir) }

// homeDir asks the user database when HOME is unset, as Python does.
func homeDir() (string, error) {
	if home, err := os.UserHomeDir(); err == nil {
		return home, nil
	}
	current, err := user.Current()
	if err != nil || current.HomeDir == "" {
		return "", errors.New("there is no home directory; set JUPYTER_DATA_DIR or use --prefix")
	}
	return current.HomeDir, nil
}

func userDataDir(goos string, lookup func(string) (string, bool), home func() (string, error)) (string, error) {
	// under joins the directory in an environment variable, or else one in the home directory, with name.
	under := func(variable, fallback, name string) (string, error) {
		if dir, _ := lookup(variable); dir != "" {
			return filepath.Join(dir, name), nil
		}
		dir, err := home()
		return filepath.Join(dir, fallback, name), err
	}
	if dir, _ := lookup("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	setting, set := lookup("JUPYTER_PLATFORM_DIRS")
	platformDirs := set && !slices.Contains([]string{"no", "n", "false", "off", "0", "0.0"}, strings.ToLower(setting))
	appData, _ := lookup("APPDATA")
	switch {
	case goos == "darwin" && platformDirs:
		return under("XDG_DATA_HOME", "Library/Application Support", "Jupyter")
	case goos == "darwin":
		return under("", "Library", "Jupyter")
	case goos == "windows" && platformDirs:
		return under("LOCALAPPDATA", "AppData/Local", "Jupyter")
	case goos == "windows" && appData != "":
		return filepath.Join(appData, "jupyter"), nil
	case goos == "windows":
		return under("JUPYTER_CONFIG_DIR", ".jupyter", "data")
	}
	return under("XDG_DATA_HOME", ".local/share", "jupyter")
}

// PrefixDataDir returns the Jupyter data directory of a Python installation or environment.
func PrefixDataDir(prefix string) string { return filepath.Join(prefix, "share", "jupyter") }

// ActiveEnvironment returns the prefix of the activated virtual or conda environment, or "".
func ActiveEnvironment() string { return cmp.Or(os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")) }

// SysPrefix returns the prefix of the activated environment, or else of the Python on PATH.
func SysPrefix() (string, error) {
	if prefix := ActiveEnvironment(); prefix != "" {
		return prefix, nil
	}
	for _, python := range []string{"python3", "python"} {
		prefix, err := exec.Command(python, "-I", "-c", "import os, sys; sys.stdout.buffer.write(os.fsencode(sys.prefix))").Output()
		if err == nil && len(prefix) > 0 {
			return string(prefix), nil
		}
	}
	return "", errors.New("no Python environment is active and no Python is on PATH; activate one or use --prefix DIR")
}
