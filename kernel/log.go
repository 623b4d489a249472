package kernel

import "io"

const maxLog = 32 << 10

// boundedLog ends after maxLog bytes, so that a stream of bad messages can
// neither fill a disk nor block the kernel on a pipe that nobody reads.
type boundedLog struct {
	out     io.Writer
	written int
}

func (l *boundedLog) Write(line []byte) (int, error) {
	if l.written > maxLog {
		return len(line), nil
	}
	if l.written += len(line); l.written > maxLog {
		_, err := io.WriteString(l.out, "the kernel's log is full; it goes on without one\n")
		return len(line), err
	}
	return l.out.Write(line)
}
