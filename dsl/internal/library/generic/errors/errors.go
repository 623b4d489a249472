// Package errors holds the generic members of a cell's errors.
package errors

import "errors"

func AsType[E error](err error) (E, bool) {
	var target E
	found := errors.As(err, &target)
	return target, found
}
