// Package iter is a cell's iter.
package iter

import "binlab/dsl/internal/library/generic/coroutine"

type (
	Seq[V any]     func(yield func(V) bool)
	Seq2[K, V any] func(yield func(K, V) bool)
)

func Pull[V any](seq Seq[V]) (next func() (V, bool), stop func()) {
	var current, none V
	resume, stop := coroutine.Start(func(pause func() bool) {
		seq(func(v V) bool {
			current = v
			return pause()
		})
	})
	return func() (V, bool) {
		if resume() {
			return current, true
		}
		return none, false
	}, stop
}

func Pull2[K, V any](seq Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	var current, none V
	nextKey, stop := Pull(func(yield func(K) bool) {
		seq(func(k K, v V) bool {
			current = v
			return yield(k)
		})
	})
	return func() (K, V, bool) {
		key, ok := nextKey()
		if ok {
			return key, current, true
		}
		return key, none, false
	}, stop
}
