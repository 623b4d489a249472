package machine

import (
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"time"

	"binlab/dsl/internal/library"
)

// significant is a size below which memory is not worth a look at the heap.
const significant = 64 << 20

// Reserve panics if count elements would not fit in memory. Go would end the process.
func (f *Frame) Reserve(count int, bytesEach uintptr) {
	bytes := float64(count) * float64(bytesEach)
	switch {
	case bytes > library.MaxAllocation:
		panic(RuntimeError(fmt.Sprintf("out of memory: cannot make a value of %.3g bytes; the limit for one is %d GiB",
			bytes, library.MaxAllocation>>30)))
	case bytes > significant && !f.epoch.machine.hasRoom(uint64(bytes)):
		panic(RuntimeError(f.epoch.machine.outOfMemory()))
	}
}

func (m *Machine) hasRoom(bytes uint64) bool {
	if memoryInUse()+bytes <= m.memory() {
		return true
	}
	runtime.GC()
	runtime.GC() // idle frames, and what they refer to, outlast one collection
	return memoryInUse()+bytes <= m.memory()
}

func (m *Machine) outOfMemory() string {
	return fmt.Sprintf("out of memory: the session may use %.1f GiB; set large variables to nil to free some", float64(m.memory())/(1<<30))
}

// A memoryWatch catches growth in small steps, such as that of a map.
type memoryWatch struct {
	machine *Machine
	ticker  *time.Ticker
	// checked is the use at the last look. A full session can still run the cell that frees memory.
	checked uint64
}

func newMemoryWatch(m *Machine) *memoryWatch {
	return &memoryWatch{machine: m, ticker: time.NewTicker(50 * time.Millisecond)}
}

func (w *memoryWatch) check() (failure string) {
	used := memoryInUse()
	if w.checked == 0 || used < w.checked {
		w.checked = used
	}
	if used < w.checked+significant {
		return ""
	}
	if !w.machine.hasRoom(0) {
		return w.machine.outOfMemory()
	}
	w.checked = memoryInUse()
	return ""
}

func memoryInUse() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() + samples[1].Value.Uint64()
}

// memoryLimit is half of the memory that Linux reports for the machine or the container, and 8 GiB elsewhere.
func memoryLimit() uint64 {
	total := uint64(16 << 30)
	if kilobytes, ok := scanFile("/proc/meminfo", "MemTotal: %d"); ok {
		total = kilobytes << 10
	}
	if bytes, ok := scanFile("/sys/fs/cgroup/memory.max", "%d"); ok {
		total = min(total, bytes)
	}
	return total / 2
}

func scanFile(path, format string) (n uint64, ok bool) {
	text, err := os.ReadFile(path)
	if err == nil {
		_, err = fmt.Sscanf(string(text), format, &n)
	}
	return n, err == nil
}
