package main

import "time"

func main() {
	var p *int
	var err error
	println(1.5, float32(0.1), 1e21, 2i, time.Second, "s", true, p, err, []int(nil), uint8(7))
	print(1, "a", 2, "\n")
}
