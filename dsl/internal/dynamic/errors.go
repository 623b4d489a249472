package dynamic

import (
	"errors"
	"reflect"
	"slices"
)

// anyInTree reports whether an error, or one that it wraps, matches.
func anyInTree(err error, matches func(error) bool) bool {
	for ; err != nil; err = errors.Unwrap(err) {
		if matches(err) || slices.ContainsFunc(joined(err), func(inner error) bool { return anyInTree(inner, matches) }) {
			return true
		}
	}
	return false
}

func joined(err error) []error {
	if many, ok := err.(interface{ Unwrap() []error }); ok {
		return many.Unwrap()
	}
	if b, ok := unbox(err); ok && b.typ.method("Unwrap", "func() []error") != nil {
		return b.call("Unwrap")[0].Interface().([]error)
	}
	return nil
}

// errorsIs is errors.Is.
func errorsIs(err, target error) bool {
	if err == nil || target == nil {
		return err == nil && target == nil
	}
	canCompare := reflect.TypeOf(contents(target)).Comparable()
	return anyInTree(err, func(err error) bool {
		if canCompare && canonical(err) == canonical(target) {
			return true
		}
		if b, ok := unbox(err); ok {
			return b.typ.method("Is", "func(error) bool") != nil && b.call("Is", target)[0].Bool()
		}
		custom, ok := err.(interface{ Is(error) bool })
		return ok && custom.Is(target)
	})
}

// errorsAs is errors.As.
func errorsAs(err error, target any) bool {
	if err == nil {
		return false
	}
	pointer := reflect.ValueOf(contents(target))
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return errors.As(err, contents(target)) // panics with Go's message
	}
	variable := pointer.Elem()
	wanted := &Type{Kind: variable.Kind(), Repr: variable.Type(), Native: true}
	if b, ok := unbox(target); ok {
		wanted = b.typ.Elem
	} else if wanted.Kind == reflect.Interface {
		return anyInTree(err, func(err error) bool { return storeIfImplements(variable, err) })
	}
	if wanted.Kind != reflect.Interface && wanted.method("Error", "func() string") == nil && !wanted.Repr.Implements(reflect.TypeFor[error]()) {
		panic("errors: *target must be interface or implement error")
	}
	return anyInTree(err, func(err error) bool {
		if is(err, wanted) {
			extract(variable, err, wanted)
			return true
		}
		if b, ok := unbox(err); ok {
			return b.typ.method("As", "func(interface {}) bool") != nil && b.call("As", target)[0].Bool()
		}
		custom, ok := err.(interface{ As(any) bool })
		return ok && custom.As(target)
	})
}

// storeIfImplements is an assertion to a native interface that lowering has not described.
func storeIfImplements(variable reflect.Value, x any) bool {
	if b, ok := unbox(x); ok {
		for method := range variable.Type().Methods() {
			if b.typ.method(method.Name, method.Type.String()) == nil {
				return false
			}
		}
	} else if !reflect.TypeOf(x).Implements(variable.Type()) {
		return false
	}
	store(variable, x)
	return true
}
