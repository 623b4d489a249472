package main

import (
	"bufio"
	"container/heap"
	"container/list"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"reflect"
	"sort"
	"strconv"
	"strings"
	"sync"
	"time"
)

type Shape interface {
	Area() int
	fmt.Stringer
}

type Square struct{ side int }

func (s Square) Area() int      { return s.side * s.side }
func (s Square) String() string { return "square" + strconv.Itoa(s.side) }
func (s *Square) Grow(n int)    { s.side += n }

type Framed struct {
	*Square
	sync.Mutex
}

type Wrapped struct{ Shape }

type Left struct{ Square }
type Ambiguous struct {
	Left
	Wrapped
}

type N int

type Heap []N

func (h Heap) Len() int           { return len(h) }
func (h Heap) Less(i, j int) bool { return h[i] < h[j] }
func (h Heap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *Heap) Push(x any)        { *h = append(*h, x.(N)) }
func (h *Heap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

type Code struct{ n int }

func (c Code) Error() string { return "code" + strconv.Itoa(c.n) }

type Chain struct{ inner error }

func (c *Chain) Error() string        { return "chain" }
func (c *Chain) Unwrap() error        { return c.inner }
func (c *Chain) Is(target error) bool { return target == fs.ErrClosed }

type Many []error

func (m Many) Error() string   { return "many" }
func (m Many) Unwrap() []error { return m }

type Upper struct{ io.Writer }

func (u Upper) Write(p []byte) (int, error) {
	return u.Writer.Write([]byte(strings.ToUpper(string(p))))
}

type Greeter struct{ io.Reader }

func (Greeter) WriteTo(w io.Writer) (int64, error) {
	n, err := io.WriteString(w, "own WriteTo\n")
	return int64(n), err
}

type Counter uint64

func (c *Counter) Uint64() uint64 { *c = *c*6364136223846793005 + 1; return uint64(*c) }

type Op func(int) int

func (o Op) Twice(x int) int { return o(o(x)) }

type Moment time.Time

func kind(x any) string {
	switch v := x.(type) {
	case nil:
		return "nil"
	case int, []int:
		return fmt.Sprint("int", v)
	case N:
		return fmt.Sprint("N", v+1)
	case interface{ Grow(int) }:
		return "grows"
	case Shape:
		return fmt.Sprint("shape", v.Area())
	case error:
		return v.Error()
	case interface{ Seconds() float64 }:
		return fmt.Sprint(v.Seconds())
	case struct{ a int }:
		return "anonymous"
	}
	return "other"
}

func main() {
	s := Square{2}
	area, grow := s.Area, s.Grow
	grow(1)
	framed := &Framed{Square: &s}
	framed.Lock()
	framed.Grow(1)
	framed.Unlock()
	var locker sync.Locker = framed
	locker.Lock()
	fmt.Println(area(), Square.Area(s), (*Square).Area(&s), Shape.Area(framed), Wrapped{s}.Area(), framed.TryLock(), time.Duration.String(90e9))
	for _, x := range []any{nil, 1, []int{1}, N(1), s, &s, framed, Wrapped{s}, Ambiguous{}, Code{1}, io.EOF, time.Second, struct{ a int }{}, struct{ b int }{}, []N{}} {
		fmt.Print(kind(x), " ")
	}
	var shape Shape = s
	var stringer fmt.Stringer = shape
	var absent *Chain
	var err error = absent
	fmt.Println(shape == s, stringer == shape, any(stringer) == any(s), any(N(1)) == any(1), stringer.(Shape).Area(), err != nil)
	keys := map[any]int{N(1): 1, 1: 2, s: 3}
	fmt.Println(keys[N(1)], keys[1], keys[stringer], len(keys))

	h := &Heap{5, 2, 8}
	heap.Init(h)
	heap.Push(h, N(1))
	fmt.Println(heap.Pop(h), heap.Pop(h).(N)+1)
	sort.Sort(sort.Reverse(h))
	squares := []Square{{3}, {1}, {2}}
	sort.Slice(squares, func(i, j int) bool { return squares[i].side < squares[j].side })
	fmt.Println(*h, squares)

	err = fmt.Errorf("outer: %w", &Chain{Many{io.EOF, Code{3}}})
	var code Code
	var chain *Chain
	var path *fs.PathError
	var unwrapper interface{ Unwrap() []error }
	fmt.Println(err, errors.Is(err, Code{3}), errors.Is(err, Code{4}), errors.Is(err, fs.ErrClosed), errors.Is(err, Many{}))
	fmt.Println(errors.As(err, &code), code.n, errors.As(err, &chain), errors.As(err, &path), errors.As(err, &unwrapper), errors.Unwrap(chain))
	fmt.Println(errors.AsType[Code](errors.Join(io.EOF, fmt.Errorf("%w", Code{9}))))

	w := bufio.NewWriter(Upper{os.Stdout})
	fmt.Fprintln(w, "shout", s)
	io.Copy(w, Greeter{})
	io.Copy(w, struct{ io.Reader }{strings.NewReader("plain\n")})
	w.Flush()
	seed := Counter(1)
	var cache sync.Map
	cache.Store(N(1), s)
	_, plain := cache.Load(1)
	stored, _ := cache.Load(N(1))
	queue := list.New()
	queue.PushBack(&s)
	fmt.Println(rand.New(&seed).IntN(1000), plain, stored.(Square).side, queue.Front().Value == &s, Op(func(x int) int { return x * 3 }).Twice(1))
	fmt.Println(reflect.DeepEqual([]any{s}, []any{Square{4}}), reflect.DeepEqual(N(1), 1), reflect.DeepEqual(map[N][]N{1: {2}}, map[N][]N{1: {3}}))
	type Int = int
	fmt.Printf("%v %T\n", any(struct{ int }{}) == any(struct{ Int }{}), struct {
		Int
		*Square
	}{})
	var n N
	fmt.Sscan("12", &n)
	fmt.Println(n, time.Time(Moment(time.Unix(86400, 0).UTC())).Day())
}
