package main

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

type Job struct{ id int }

func work(jobs <-chan Job, results chan<- int, wg *sync.WaitGroup) {
	defer wg.Done()
	for job := range jobs {
		results <- job.id * job.id
	}
}

func main() {
	jobs, results := make(chan Job), make(chan int, 100)
	var wg sync.WaitGroup
	for range 4 {
		wg.Add(1)
		go work(jobs, results, &wg)
	}
	for i := range 100 {
		jobs <- Job{i}
	}
	close(jobs)
	wg.Wait()
	fmt.Println(len(results), cap(results))
	close(results)
	sum := 0
	for r := range results {
		sum += r
	}
	var mu sync.Mutex
	var calls atomic.Int64
	squares := make([]int, 500)
	for i := range squares {
		wg.Go(func() {
			calls.Add(1)
			squares[i] = i * i
			mu.Lock()
			defer mu.Unlock()
			sum += squares[i]
		})
	}
	wg.Wait()
	fmt.Println(sum, calls.Load())
	box := make(chan any, 1)
	var never chan int
	var got any
	for range 4 {
		select {
		case box <- Job{7}:
			fmt.Println("sent")
		case got = <-box:
			fmt.Println("received", got)
		case <-never:
		}
	}
	select {
	case job, ok := <-jobs:
		fmt.Println(job, ok)
	default:
	}
	select {
	case <-never:
	default:
		fmt.Println("default")
	}
	select {
	case <-never:
	case <-time.After(time.Millisecond):
		fmt.Println("timeout", never == nil, (<-chan Job)(jobs) == jobs)
	}
}
