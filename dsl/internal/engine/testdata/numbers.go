package main

import (
	"fmt"
	"math"
	"math/bits"
	"time"
)

type Load int8

func id[T any](x T) T { return x }

func scaled[T ~int | ~float32 | ~uint64](x T) T { return x*3/2 + T(7) }

func main() {
	var half float64 = 1 / 2
	x := 3.0
	fmt.Println(half, x*(1/2), 3/2.0, []int{1e3, 1e18}, uint64(math.MaxUint64), x/0, 'a', 1<<62>>60)
	var l Load = 100
	l += 100
	fmt.Println(l, -l*3, ^l, l/7, l%7, l>>1, l<<2, l&^12, uint8(l), float32(l)/3)
	var small uint8 = 200
	k, wide := 40, 1
	wide <<= small + 60
	fmt.Println(wide, bits.Len64(1<<k), int32(1)<<k, -1>>k, 1<<(small+small-140), wide<<2.0)
	var u uintptr = 5
	u++
	least := math.MinInt64
	fmt.Println(u, least/id(-1), least%id(-1), -least, id(-7)/2, id(-7)%2)
	zero, nan := math.Copysign(0, -1), math.NaN()
	fmt.Println(1/id(zero), nan < 1, !(nan < 1), nan >= 1, nan == nan, nan != nan, min(zero, 0), max(nan, 1), min("b", id("a")))
	if !(nan < 1) && !(nan >= 1) {
		fmt.Println("unordered")
	}
	big := int64(1<<60 + 1<<36 + 1)
	fmt.Println(float32(big), float64(big), int(id(-2.9)), uint64(id(1e19)), float64(id(uint64(1<<63))), float64(id(float32(0.1))))
	f := id(float32(0.1))
	fmt.Println(f*f+f, f/3, scaled(5), scaled(float32(5)), scaled(uint64(1<<62)))
	c := complex(x, -1)
	c *= c
	c++
	fmt.Println(c, real(c), imag(c), complex64(c)/2i, c == 9-6i, -c)
	d := 1500 * time.Millisecond
	d += time.Duration(k) * time.Second
	fmt.Println(d, d/2 > time.Second, d.Seconds(), float64(d)/1e9, int64(d%time.Second))
	a, b := id(3), id(4)
	less := a < b
	fmt.Println(less == (b < a), less != !less, a+b < a*b, (a+b)*(a-b), a-(b-a), -(-a), +a, float64(a+b)/float64(b-1))
	a = b*a + a
	a -= a - b
	a |= b << 3
	a ^= 5
	a &^= 1
	a %= 7
	fmt.Println(a, string(rune(65+a)), string([]rune{'é', 'x'}), []byte(id("hé")), []rune(id("hé")), id("abc")[1], "abc"[b-2])
	s := "a"
	s += s + "b" + fmt.Sprint(a)
	fmt.Println(s, s < "b", s[1:], len(s), s == "aab4")
}
