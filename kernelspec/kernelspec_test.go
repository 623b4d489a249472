package kernelspec

import (
	"bytes"
	"encoding/json"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestUserDataDirFollowsJupyter(t *testing.T) {
	for _, test := range []struct{ goos, env, want string }{
		{"linux", "", "/home/.local/share/jupyter"},
		{"linux", "XDG_DATA_HOME=/xdg", "/xdg/jupyter"},
		{"linux", "XDG_DATA_HOME= JUPYTER_DATA_DIR=", "/home/.local/share/jupyter"},
		{"linux", "XDG_DATA_HOME=/xdg JUPYTER_DATA_DIR=/data", "/data"},
		{"darwin", "XDG_DATA_HOME=/xdg", "/home/Library/Jupyter"},
		{"darwin", "JUPYTER_PLATFORM_DIRS=Off", "/home/Library/Jupyter"},
		{"darwin", "JUPYTER_PLATFORM_DIRS=1", "/home/Library/Application Support/Jupyter"},
		{"darwin", "JUPYTER_PLATFORM_DIRS=1 XDG_DATA_HOME=/xdg", "/xdg/Jupyter"},
		{"windows", "APPDATA=/roaming LOCALAPPDATA=/local", "/roaming/jupyter"},
		{"windows", "APPDATA=/roaming LOCALAPPDATA=/local JUPYTER_PLATFORM_DIRS=1", "/local/Jupyter"},
		{"windows", "", "/home/.jupyter/data"},
		{"windows", "JUPYTER_CONFIG_DIR=/config", "/config/data"},
	} {
		lookup := func(name string) (string, bool) {
			for setting := range strings.FieldsSeq(test.env) {
				if value, ok := strings.CutPrefix(setting, name+"="); ok {
					return value, true
				}
			}
			return "", false
		}
		got := must(userDataDir(test.goos, lookup, func() (string, error) { return "/home", nil }))
		if filepath.ToSlash(got) != test.want {
			t.Errorf("%s with %q: got %s, want %s", test.goos, test.env, got, test.want)
		}
	}
}

func installedProgram(dataDir string) string {
	var installed spec
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(Dir(dataDir), "kernel.json"))), &installed))
	return installed.Argv[0]
}

func TestOnlyATemporaryProgramIsCopied(t *testing.T) {
	dataDir, temporary := t.TempDir(), filepath.Join(t.TempDir(), "binlab")
	must(0, os.WriteFile(temporary, []byte("program"), 0o600))
	copied := must(Install(dataDir, temporary))
	must(0, os.Remove(temporary))
	if again := must(Install(dataDir, copied)); again != copied || installedProgram(dataDir) != copied {
		t.Errorf("installed %s, then %s", copied, again)
	}
	if string(must(os.ReadFile(copied))) != "program" {
		t.Error("the copy differs")
	}

	lasting := must(filepath.Abs("/opt/my tools/binlab"))
	must(Install(dataDir, lasting))
	if _, err := os.Stat(copied); installedProgram(dataDir) != lasting || err == nil {
		t.Errorf("runs %s, and the old copy gives %v", installedProgram(dataDir), err)
	}
	if !isTemporary("/home/me/.cache/go-build/3f/3f2a-d/binlab") {
		t.Error("go run's cache is taken to last")
	}
}

func TestUninstallRemovesTheFirstFound(t *testing.T) {
	empty, first, second := t.TempDir(), t.TempDir(), t.TempDir()
	must(Install(first, "/opt/binlab"))
	must(Install(second, "/opt/binlab"))
	for _, want := range []string{first, second} {
		if got := must(Uninstall(empty, first, second)); got != Dir(want) {
			t.Errorf("removed %s, want %s", got, Dir(want))
		}
	}
	if _, err := Uninstall(empty, first, second); err == nil {
		t.Error("removed a kernelspec that is not there")
	}
}

func TestWindowsInterruptsByMessage(t *testing.T) {
	if mode := newSpec("binlab.exe", "windows").InterruptMode; mode != "message" {
		t.Errorf("got %s", mode)
	}
}

func TestLogos(t *testing.T) {
	for name, side := range map[string]int{"logo-32x32.png": 32, "logo-64x64.png": 64} {
		logo := must(png.Decode(bytes.NewReader(must(logos())[name])))
		_, _, _, corner := logo.At(0, 0).RGBA()
		_, _, _, ball := logo.At(side/2, side*53/logoSide).RGBA()
		if logo.Bounds().Dx() != side || corner != 0 || ball != 0xffff {
			t.Errorf("%s: bounds %v, opacity %d in the corner and %d in a ball", name, logo.Bounds(), corner, ball)
		}
	}
}
