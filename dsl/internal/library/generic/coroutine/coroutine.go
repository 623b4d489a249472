// Package coroutine is the compiled core of a cell's iter.Pull.
package coroutine

import "iter"

// Start prepares body, which each call of resume runs up to its next pause.
// Resume reports whether it paused; after stop, pause returns false.
func Start(body func(pause func() bool)) (resume func() bool, stop func()) {
	next, stop := iter.Pull(func(yield func(struct{}) bool) {
		body(func() bool { return yield(struct{}{}) })
	})
	return func() bool {
		_, paused := next()
		return paused
	}, stop
}
