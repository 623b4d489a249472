package main

import "fmt"

type P struct{ X, Y int }

var global = 1

func bump() int { global++; return global }

func swap(a, b int) (x, y int) {
	x, y = a, b
	return y, x
}

func total(xs []int) (s int) {
	for _, x := range xs {
		s += x
	}
	return
}

func trace(name string, v int) int { fmt.Print(name); return v }

func variadic(prefix int, xs ...int) (int, bool) { return prefix + len(xs), xs == nil }

func main() {
	a, b := swap(1, 2)
	a, b = b, a+b
	fmt.Println(a, b, total([]int{1, 2}), total([]int{1, 2}))
	fmt.Println(global+bump(), global)
	p := P{1, 2}
	q := &p
	p = P{p.Y, p.X}
	local := P{3, 4}
	local = P{local.Y, local.X}
	fmt.Println(p, *q, local)
	xs, i := []int{2, 0, 1}, 0
	i, xs[i] = xs[i], 9
	xs[0], xs[1] = xs[1], xs[0]
	xs[trace("i", 2)] += trace("v", 5)
	fmt.Println(i, xs, append(xs[:0], xs[1], xs[0]))
	old := q
	q, q.X = &local, 77
	fmt.Println(*old, *q)
	m := map[string][]int{}
	m["a"] = append(m["a"], 1)
	m["a"][0]++
	counts := map[P]float64{}
	counts[p]++
	counts[P{}] -= 2
	for _, key := range []P{p, {5, 5}} {
		v, ok := counts[key]
		fmt.Println(v, ok)
	}
	words := map[int]string{}
	words[1] += "x"
	words[1] += "y"
	delete(counts, p)
	fmt.Println(m, counts, words, len(words))
	grid := [2][2]int{{1, 2}, {3, 4}}
	twin := grid
	twin[0][1], twin[1] = 7, twin[0]
	row := grid[1][:]
	row[0] = 0
	fmt.Println(grid, twin, grid == twin, [...]int{3: 1, 2, 0: 5})
	for n := range 3 {
		var fresh [2]int
		var sum int
		fresh[n%2] += n
		sum += n
		fmt.Print(fresh, sum)
	}
	fmt.Println(variadic(1))
	fmt.Println(variadic(swap(1, 2)))
	fmt.Println(variadic(1, xs...))
	var grown []int
	for n := range 9 {
		grown = append(grown, n)
	}
	fmt.Println(cap(grown), copy(grown, grown[4:]), grown, grown[1:2:3], cap(grown[1:2:3]), [2]int(grown), *(*[1]int)(grown))
	clear(grown[:2])
	clear(m)
	bytes := append([]byte("a"), "bc"...)
	copy(bytes, "xy")
	fmt.Println(grown, m, string(bytes), append([]int(nil), nil...) == nil, append([][]int{}, nil), *new(3), *new(P))
	var none map[int]bool
	var f func()
	fmt.Println(none[3], none == nil, nil == f, q != nil, len(none))
	type blank struct{ _, a int }
	fmt.Println(blank{a: 2} == blank{1, 2}, struct{ X, Y int }(p) == p)
}
