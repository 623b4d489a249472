package main

import "fmt"

type P struct{ X, Y int }

func (p P) Plus(n int) int { return p.X + n }

type Stack struct{ items []int }

func (s *Stack) Pop() int {
	last := s.items[len(s.items)-1]
	s.items = s.items[:len(s.items)-1]
	return last
}

var (
	g  int
	gp P
)

func pair(a, b int) [2]int { return [2]int{a, b} }

// The specification leaves these orders open. Left out are those in which gc's choice depends on inlining.
func main() {
	n, x, s, ok, b := 0, 0.0, "", false, byte(0)
	p, arr, xs, m := P{}, [2]int{}, []int{0, 0}, map[int]int{}
	var e any = 0
	step := func() int {
		n++
		x++
		b++
		g++
		gp.X++
		p.X++
		arr[0]++
		m[0]++
		s += "s"
		ok = !ok
		e = n
		xs = append([]int{n}, xs...)
		return 0
	}
	fmt.Println(n, step())
	fmt.Println(x, s, g, xs, step())
	fmt.Println(b+1, arr, step())
	fmt.Println(gp, p.X, arr[0], xs[0], m[0], e, step())
	fmt.Println(n+1, -x, float64(n), s+"!", n > 5, !ok, step())
	fmt.Println(len(xs), xs[:1], e.(int), min(n, 99), ok && n > 0, step())
	fmt.Println(P{n, 0}, []int{n}, &P{n, 0}, [1]int{n}, map[int]int{0: n}, step())
	fmt.Println(pair(n, step()), p.Plus(step()), P{n, step()}, []int{n, step()})
	fmt.Println(p == P{n, 0}, string(rune('a'+n)), []byte(s)[0:1], 100/n, 1<<n, step())
	a, c := n, step()
	fmt.Println(a, c)
	fmt.Println(func() (int, int) { return n, step() }())
	n += step()
	m[0] += step()
	xs[0] += step() + 100
	m[n] = step()
	fmt.Println(n, m, xs[:2], append([]int{}, n, step()), map[int]int{n: step()})
	stack := &Stack{[]int{1, 2, 3, 4}}
	fmt.Println(stack.items, stack.Pop(), len(stack.items), *stack, stack.Pop(), stack)
}
