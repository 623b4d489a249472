package transport

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"net"
)

// ZMTP 3 framing: a greeting, then frames of flags, a size of 1 or 8 bytes, and a body.
const (
	greetingSize = 64
	flagMore     = 1
	flagLong     = 2
	flagCommand  = 4
)

const (
	maxFrames  = 1024
	maxCommand = 64 << 10
	// A frame larger than this is taken for garbage and not read to its end.
	maxSkipped = 1 << 30
)

// guard is the connection as zmq4 sees it. zmq4 allocates whatever a frame
// header claims, so guard reads each header first and hands over an empty frame
// in place of one that is too large.
type guard struct {
	net.Conn
	in    *bufio.Reader
	out   io.Writer
	limit int

	unread       int // of the current frame, header included
	substitute   []byte
	size, frames int // of the current message
	oversized    bool
}

func newGuard(conn net.Conn, limit int) *guard {
	return &guard{Conn: conn, in: bufio.NewReader(conn), out: conn, limit: limit, unread: greetingSize}
}

func (g *guard) Write(p []byte) (int, error) { return g.out.Write(p) }

func (g *guard) Read(p []byte) (int, error) {
	if g.unread == 0 && len(g.substitute) == 0 {
		if err := g.checkFrame(); err != nil {
			return 0, err
		}
	}
	if len(g.substitute) > 0 {
		n := copy(p, g.substitute)
		g.substitute = g.substitute[n:]
		return n, nil
	}
	n, err := g.in.Read(p[:min(len(p), g.unread)])
	g.unread -= n
	return n, err
}

// nextMessage waits for a message to begin and reports whether it is a command.
func (g *guard) nextMessage() (command bool, err error) {
	g.size, g.frames, g.oversized = 0, 0, false
	flags, err := g.in.Peek(1)
	return err == nil && flags[0]&flagCommand != 0, err
}

func (g *guard) checkFrame() error {
	header, err := g.in.Peek(2)
	if err != nil {
		return err
	}
	flags, size := header[0], uint64(header[1])
	if flags&flagLong != 0 {
		if header, err = g.in.Peek(9); err != nil {
			return err
		}
		size = binary.BigEndian.Uint64(header[1:])
	}
	g.frames++
	switch {
	case g.frames > maxFrames:
		return fmt.Errorf("a message has more than %d frames", maxFrames)
	case flags&flagCommand != 0 && (g.frames > 1 || flags&flagMore != 0 || size > maxCommand):
		return fmt.Errorf("a malformed command of %d bytes", size)
	case size > maxSkipped:
		return fmt.Errorf("a frame claims %d bytes", size)
	case g.size+int(size) > g.limit:
		g.oversized = true
		g.substitute = []byte{flags & flagMore, 0}
		_, err = g.in.Discard(len(header) + int(size))
		return err
	}
	g.size += int(size)
	g.unread = len(header) + int(size)
	return nil
}
