package transport

import (
	"log"
	"net"
	"slices"

	"github.com/go-zeromq/zmq4"
)

// Router receives from many peers and replies to each alone.
type Router struct{ *socket }

// Sender is where a message came from.
type Sender struct {
	peer *peer
	// Identity is the name the peer gave itself, if any. A Jupyter client
	// gives the same one on all its channels.
	Identity string
}

// NewRouter serves listener. It calls receive for one peer's messages in order
// and for different peers concurrently; while receive blocks, that peer waits.
func NewRouter(listener net.Listener, limits Limits, logger *log.Logger, receive func(from Sender, frames [][]byte)) *Router {
	r := &Router{newSocket(zmq4.Router, listener, limits, logger)}
	r.start(func(p *peer, frames [][]byte) { receive(Sender{p, *p.identity.Load()}, frames) })
	return r
}

// Reply queues frames for the very connection that s stands for, and reports
// whether it is still open. So clients that share an identity do not get each
// other's replies.
func (s Sender) Reply(frames [][]byte) bool {
	if s.peer.isClosed() {
		return false
	}
	s.peer.send(frames)
	return true
}

// Send queues frames for the newest peer with the identity, and reports whether there is one.
func (r *Router) Send(identity string, frames [][]byte) bool {
	if identity == "" {
		return false
	}
	for _, p := range slices.Backward(r.connected()) {
		if given := p.identity.Load(); given != nil && *given == identity && (Sender{peer: p}).Reply(frames) {
			return true
		}
	}
	return false
}
