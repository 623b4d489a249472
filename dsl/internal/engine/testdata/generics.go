package main

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
)

type Pair[K comparable, V any] struct {
	Key   K
	Value V
}

func (p Pair[K, V]) String() string { return fmt.Sprint(p.Key, "=", p.Value) }
func (p *Pair[_, W]) Set(v W)       { p.Value = v }

type Set[T comparable] = map[T]struct{}

type Load int

func (l Load) String() string  { return "L" + strconv.Itoa(int(l)) }
func (l *Load) Parse(s string) { *l = Load(len(s)) }

func Map[S ~[]E, E, R any](s S, f func(E) R) (r []R) {
	for _, e := range s {
		r = append(r, f(e))
	}
	return r
}

func Mean[T ~int | ~float64](xs ...T) T {
	var sum T
	for _, x := range xs {
		sum += x
	}
	return sum / T(len(xs))
}

func Names[T fmt.Stringer](xs ...T) []string { return Map(xs, T.String) }

func Parsed[T any, P interface {
	*T
	Parse(string)
}](s string) (t T) {
	P(&t).Parse(s)
	return
}

func Local[T any]() any {
	type inner struct{ n int }
	return inner{}
}

func Is[T any](x any) bool { _, ok := x.(T); return ok }

func Equal[T comparable](a, b T) bool { return a == b }

type Node struct {
	value    int
	next     *Node
	children []Node
	byName   map[string]*Node
	visit    func(*Node) int
	pair     [2]*Node
}

type Trie map[rune]Trie
type State func(n int) (State, int)
type Nest []Nest

type Even struct{ odd *Odd }
type Odd struct{ even Even }

func count(t Trie) (n int) {
	for _, child := range t {
		n += 1 + count(child)
	}
	return n
}

func double(n int) (State, int) { return halt, 2 * n }
func halt(n int) (State, int)   { return nil, n + 1 }

func main() {
	p := Pair[string, []Load]{Key: "k"}
	p.Set([]Load{1})
	fmt.Printf("%v %T %T\n", []any{p}, p, Map[[]int, int, string])
	fmt.Println(Map([]int{1, 2}, strconv.Itoa), Mean(1, 2), Mean(1.0, 2), Mean[Load](3, 5), Names(Load(1)), Names[fmt.Stringer](p), Parsed[Load]("abc"))
	fmt.Println(Local[int]() == Local[int](), Local[int]() == Local[Load](), Is[Load](1), Is[fmt.Stringer](Load(1)), Equal[any](1, Load(1)), Set[int]{1: {}})
	loads := []Load{3, 1, 2}
	slices.Sort(loads)
	slices.SortFunc(loads, func(a, b Load) int { return -cmp.Compare(a, b) })
	fmt.Println(loads, slices.Max(loads), slices.Index(loads, 1))

	var head *Node
	for i := range 3 {
		head = &Node{value: i, next: head, byName: map[string]*Node{}}
	}
	head.children = append(head.children, Node{value: 7}, *head.next)
	head.children[0].value += head.next.value
	head.byName["last"] = head.next.next
	head.visit = func(n *Node) int { return len(n.children) }
	head.pair[1], head.next = head.next, head.next.next
	link := &head.next
	fmt.Println(head.children[0].value, head.visit(head), *link == head.byName["last"], head.pair[1].value, head.next.next == nil)
	fmt.Printf("%+v\n", Node{children: []Node{{value: 1}}})
	ring := func(v int) *Node { n := &Node{}; n.next = &Node{value: v, next: n}; return n }
	fmt.Println(reflect.DeepEqual(ring(1), ring(1)), reflect.DeepEqual(ring(1), ring(2)))

	trie := Trie{}
	for _, word := range []string{"ab", "ac"} {
		at := trie
		for _, r := range word {
			if at[r] == nil {
				at[r] = make(Trie)
			}
			at = at[r]
		}
	}
	n := 3
	for state := State(double); state != nil; {
		state, n = state(n)
	}
	nest := Nest{nil, {nil}}
	nest = append(nest, nest[1:]...)
	odd := Odd{Even{&Odd{}}}
	fmt.Println(trie, count(trie), len(trie), n, nest, len(nest[2]), odd.even.odd.even == Even{})
}
