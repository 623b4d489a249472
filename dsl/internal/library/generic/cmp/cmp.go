// Package cmp is a cell's cmp.
package cmp

type Ordered interface {
	~string | ~float32 | ~float64 |
		~int | ~int8 | ~int16 | ~int32 | ~int64 |
		~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Less puts NaN, the one value that differs from itself, before all others.
func Less[T Ordered](x, y T) bool {
	return x < y || (x != x && y == y)
}

func Compare[T Ordered](x, y T) int {
	if Less(x, y) {
		return -1
	}
	if Less(y, x) {
		return 1
	}
	return 0
}

func Or[T comparable](values ...T) T {
	var result T
	for _, value := range values {
		if value != result {
			return value
		}
	}
	return result
}
