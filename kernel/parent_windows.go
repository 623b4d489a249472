package kernel

import "syscall"

// watchProcess returns a test of whether a process has ended. On Windows,
// Jupyter passes an inherited handle and not an id.
func watchProcess(handle int) (ended func() bool) {
	return func() bool {
		event, err := syscall.WaitForSingleObject(syscall.Handle(handle), 0)
		return err == nil && event == syscall.WAIT_OBJECT_0
	}
}
