package slices

import "math"

func Clone[S ~[]E, E any](s S) S { return append(Clip(s[:0]), s...) }

func Clip[S ~[]E, E any](s S) S { return s[:len(s):len(s)] }

func Grow[S ~[]E, E any](s S, n int) S {
	if n < 0 {
		panic("cannot be negative")
	}
	missing := n - (cap(s) - len(s))
	if missing <= 0 {
		return s
	}
	grown := append(s[:cap(s)], make([]E, missing)...)
	return grown[:len(s)]
}

func Reverse[S ~[]E, E any](s S) {
	for i := range len(s) / 2 {
		mirror := len(s) - 1 - i
		s[i], s[mirror] = s[mirror], s[i]
	}
}

func Concat[S ~[]E, E any](slices ...S) S {
	var joined S
	total := 0
	for _, s := range slices {
		total += len(s)
	}
	joined = Grow(joined, total)
	for _, s := range slices {
		joined = append(joined, s...)
	}
	return joined
}

func Repeat[S ~[]E, E any](x S, count int) S {
	if count < 0 {
		panic("cannot be negative")
	}
	if len(x) > 0 && count > math.MaxInt/len(x) {
		panic("the result of (len(x) * count) overflows")
	}
	repeated := make(S, len(x)*count)
	for filled := copy(repeated, x); filled < len(repeated); filled *= 2 {
		copy(repeated[filled:], repeated[:filled])
	}
	return repeated
}

func Insert[S ~[]E, E any](s S, i int, v ...E) S { return Replace(s, i, i, v...) }

func Delete[S ~[]E, E any](s S, i, j int) S { return Replace(s, i, j) }

// Replace works in place when the capacity allows, as Go's does.
func Replace[S ~[]E, E any](s S, i, j int, v ...E) S {
	removed := Clip(s)[i:j]
	size := len(s) - len(removed) + len(v)
	inserted := Clone(v) // v may be part of s
	var result S
	if size <= cap(s) {
		result = s[:size]
	} else {
		result = append(s[:i], make(S, size-i)...)
	}
	copy(result[i+len(v):], s[j:])
	copy(result[i:], inserted)
	if size < len(s) {
		clear(s[size:])
	}
	return result
}

func DeleteFunc[S ~[]E, E any](s S, del func(E) bool) S {
	kept := s[:0]
	for _, element := range s {
		if !del(element) {
			kept = append(kept, element)
		}
	}
	clear(s[len(kept):])
	return kept
}

func Compact[S ~[]E, E comparable](s S) S { return CompactFunc(s, same[E]) }

func CompactFunc[S ~[]E, E any](s S, eq func(E, E) bool) S {
	var previous E
	started := false
	return DeleteFunc(s, func(element E) bool {
		repeats := started && eq(element, previous)
		previous, started = element, true
		return repeats
	})
}
