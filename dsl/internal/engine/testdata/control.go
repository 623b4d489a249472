package main

import "fmt"

func size(n int) string {
	switch m := n * 2; {
	default:
		return "small"
	case m > 100, m < 0:
		return "odd"
	case m > 10:
		return "medium"
	}
}

func noisy(b bool) bool { fmt.Print(b, " "); return b }

func main() {
	fmt.Println(size(1), size(6), size(60), size(-1))
	for n := range 5 {
		switch k := 1; n {
		case k, k + 1:
			fmt.Print("a")
			fallthrough
		default:
			fmt.Print("b")
			if n == 2 {
				break
			}
			fallthrough
		case 4:
			fmt.Print("c")
			continue
		}
		fmt.Print("|")
	}
	fmt.Println(noisy(false) && noisy(true) || noisy(true) && !noisy(false))
outer:
	for i := 0; ; i++ {
		for j := range 9 {
			switch {
			case j > i:
				continue outer
			case i == 3:
				break outer
			}
			fmt.Print(i, j, ";")
		}
	}
	n := 0
again:
	if n++; n < 3 {
		goto again
	} else if n == 3 {
		goto done
	}
	n = 99
done:
	var fs []func() int
	for i, j := 0, 5; i < 5; i, j = i+1, j-1 {
		fs = append(fs, func() int { j++; return 10*i + j })
		i++
	}
	for _, v := range []int{1, 2} {
		fs = append(fs, func() int { return v })
	}
	for _, f := range fs {
		fmt.Print(f(), f(), " ")
	}
	for n = range []int{1, 2, 3} {
	}
	array := [3]int{1, 2, 3}
	for i, v := range array {
		array[2] = 10
		i += 5
		n += v + i
	}
	for _, v := range &array {
		array[2] = 20
		n += v
	}
	var absent *[2]int
	for i := range absent {
		n += i
	}
	grow := []int{1, 2}
	for range grow {
		grow = append(grow, 0)
	}
	fmt.Println(n, grow)
	for i, r := range "aé\xff世" {
		fmt.Print(i, r, " ")
	}
	for i := range uint8(2) {
		fmt.Printf("%T%d ", i, i)
	}
	m := map[int]int{1: 2, 3: 4, 5: 6}
	for k, v := range m {
		n += k * v
		delete(m, k)
	}
	var index int
	for index, grow[index] = range []int{7, 8, 9} {
	}
	fmt.Println(n, m, grow)
	limit, last := 5, 0
	for last = 1; last < limit; last++ {
		limit--
	}
	for i := -1 << 63; i < -1<<63+2; i++ {
		fmt.Print(i, " ")
	}
	for i := 0; i < 9-i; i++ {
		i += len(grow) - 3
		fmt.Print(i, " ")
	}
	fmt.Println(limit, last)
	var fib func(int) int
	fib = func(n int) int {
		if n < 2 {
			return n
		}
		return fib(n-1) + fib(n-2)
	}
	counter := func(start int) (next func() int) {
		return func() int { return func() int { start++; return start }() }
	}
	a, b := counter(0), counter(10)
	fmt.Println(fib(15), a(), a(), b())
	switch {
	case any(n), any(n > 0):
		fmt.Println("true in an interface")
	}
	switch x := any(2); x {
	case "2", 2.0, nil:
		fmt.Println("wrong")
	case 2:
		fmt.Println("int")
	}
}
