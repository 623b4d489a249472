package main

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
)

type Tree[T any] struct {
	left, right *Tree[T]
	value       T
}

func (t *Tree[T]) All(yield func(T) bool) {
	if t == nil {
		return
	}
	for v := range t.left.All {
		if !yield(v) {
			return
		}
	}
	if yield(t.value) {
		t.right.All(yield)
	}
}

func upto(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		defer fmt.Print("(end)")
		for i := 0; i < n && yield(i); i++ {
		}
	}
}

func find(product int) (a, b int) {
	defer fmt.Println("found")
	for i := range upto(5) {
		defer fmt.Print("d", i)
		for j := range upto(5) {
			if i*j == product {
				return i, j
			}
		}
	}
	return -1, -1
}

func misuse(seq iter.Seq[int], body func() bool) {
	defer func() { fmt.Println(recover()) }()
	for range seq {
		if !body() {
			break
		}
	}
}

func main() {
	fmt.Println(find(6))
	var kept []func() int
outer:
	for i := range upto(9) {
		for j := range upto(9) {
			switch {
			case j == 1:
				continue
			case i == 3:
				goto after
			case j > i:
				continue outer
			}
			kept = append(kept, func() int { return 10*i + j })
		}
	}
after:
	for _, f := range kept {
		fmt.Print(" ", f())
	}
	tree := &Tree[string]{&Tree[string]{value: "a"}, &Tree[string]{value: "c"}, "b"}
	fmt.Println(slices.Collect(tree.All), slices.Sorted(maps.Keys(map[int]bool{3: true, 1: true})))
	next, stop := iter.Pull(upto(3))
	fmt.Println(next())
	fmt.Println(next())
	stop()
	fmt.Println(next())
	var word string
	for word = range strings.SplitSeq("x y z", " ") {
		if word == "y" {
			break
		}
	}
	split := strings.FieldsSeq
	for i, w := range slices.Backward(slices.Collect(split("p q"))) {
		fmt.Println(word, i, w)
	}
	misuse(func(yield func(int) bool) { yield(1); yield(2) }, func() bool { return false })
	misuse(upto(2), func() bool { panic("in the body") })
	misuse(func(yield func(int) bool) { defer func() { recover() }(); yield(1) }, func() bool { panic("lost") })
	var late func(int) bool
	for range func(yield func(int) bool) { late = yield } {
	}
	misuse(upto(1), func() bool { return late(1) })
}
