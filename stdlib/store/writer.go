package store

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"time"
)

// Logs of another format version have other names, and are left alone.
const (
	logPrefix = "trials-v1-"
	logSuffix = ".log"
)

// syncDelay is the most work that a crash of the machine can lose. A killed
// process loses none, since every trial goes straight to the operating system.
const syncDelay = time.Second

// writer appends to this session's log, which it creates at the first trial.
type writer struct {
	path string

	mu      sync.Mutex
	file    *os.File
	size    int64
	written index
	timer   *time.Timer // set while a sync is due
	failure error       // once set, nothing more is written: the log may end in half a line
}

func newWriter(dir string) *writer {
	return &writer{path: filepath.Join(dir, logPrefix+rand.Text()+logSuffix), written: index{}}
}

// append writes whole lines of one job.
func (w *writer) append(key string, lines []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.failure == nil && w.file == nil {
		w.file, w.failure = os.OpenFile(w.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if w.failure == nil {
		_, w.failure = w.file.Write(lines)
	}
	if w.failure != nil {
		return fmt.Errorf("cannot keep a trial in the store: %w", w.failure)
	}
	end := w.size + int64(len(lines))
	w.written.add(key, span{w.path, w.size, end})
	w.size = end
	if w.timer == nil {
		w.timer = time.AfterFunc(syncDelay, w.sync)
	}
	return nil
}

// sync waits for the disk without the lock, so that trials do not wait too.
func (w *writer) sync() {
	w.mu.Lock()
	file := w.file
	w.timer = nil
	w.mu.Unlock()
	if file == nil {
		return
	}
	if err := syncFile(file); err != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.failure = err
	}
}

// syncFile excuses the network file systems that cannot sync.
func syncFile(file *os.File) error {
	if err := file.Sync(); !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	return nil
}

func (w *writer) spans(key string) []span {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.written[key])
}

func (w *writer) close() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	file, failure := w.file, w.failure
	w.file, w.failure = nil, os.ErrClosed
	if w.timer != nil {
		w.timer.Stop()
	}
	if file == nil {
		return nil
	}
	if err := errors.Join(failure, syncFile(file), file.Close()); err != nil {
		return fmt.Errorf("the store may lack trials of this run: %w", err)
	}
	return nil
}
