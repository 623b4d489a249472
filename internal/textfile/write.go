package textfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/uuid"
)

// Write replaces the file at path in one step, so that a reader or a crash
// sees the old content or the new. It keeps the file's mode, follows a
// symbolic link, and writes straight to a device or pipe.
func Write(path string, data []byte) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, err := os.Stat(target)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	temporary := filepath.Join(filepath.Dir(target), ".binlab-"+uuid.NewString()+".tmp")
	if err = writeSynced(temporary, data, old); err == nil {
		err = os.Rename(temporary, target)
	}
	if err == nil {
		return nil
	}
	_ = os.Remove(temporary)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // the temporary name would only confuse
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func writeSynced(path string, data []byte, old fs.FileInfo) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		// Some file systems have no modes, which is no reason to lose the data.
		_ = file.Chmod(old.Mode().Perm())
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Sync(), file.Close())
}
