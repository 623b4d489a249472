// Package paircache remembers a probability for each pair of loads, in bounded memory. Readers take
// no lock and write nothing, so they do not slow each other down.
package paircache

import (
	"math"
	"math/bits"
	"sync/atomic"
)

const (
	tileBits = 3
	tileMask = 1<<tileBits - 1

	// maxTiles holds the cache to about 75 MiB, for up to 8 million pairs.
	maxTiles = 1 << 17

	// known marks an entry. It is the sign bit, which a probability does not need.
	known = 1 << 63
)

// A Cache is empty at first. Any number of goroutines may call Get while one calls Put.
type Cache struct {
	directory atomic.Pointer[directory]
	tiles     int
}

// A tile holds a square of pairs, because a run asks about neighbouring loads.
type tile struct {
	row, column int
	entries     [1 << (2 * tileBits)]atomic.Uint64
}

// A directory is a hash table with linear probing, at most half full. Its length is a power of 2.
type directory []atomic.Pointer[tile]

// find returns the tile at this row and column, or else the free slot for it.
func (d directory) find(row, column int) (*tile, *atomic.Pointer[tile]) {
	hash := (uint64(row)*0x9e3779b97f4a7c15 + uint64(column)) * 0xbf58476d1ce4e5b9
	first, _ := bits.Mul64(hash, uint64(len(d)))
	for i := int(first); ; i = (i + 1) & (len(d) - 1) {
		if t := d[i].Load(); t == nil || t.row == row && t.column == column {
			return t, &d[i]
		}
	}
}

func (t *tile) entry(a, b int) *atomic.Uint64 { return &t.entries[a&tileMask<<tileBits|b&tileMask] }

// Get returns the probability that was put for a and b, if any.
func (c *Cache) Get(a, b int) (p float64, ok bool) {
	d := c.directory.Load()
	if d == nil {
		return 0, false
	}
	t, _ := d.find(a>>tileBits, b>>tileBits)
	if t == nil {
		return 0, false
	}
	entry := t.entry(a, b).Load()
	return math.Float64frombits(entry &^ known), entry != 0
}

// Put notes the probability for a and b, unless that needs more memory than is left.
func (c *Cache) Put(a, b int, p float64) {
	d := c.directory.Load()
	if d == nil || 2*c.tiles >= len(*d) && c.tiles < maxTiles {
		d = c.grow(d)
	}
	t, slot := d.find(a>>tileBits, b>>tileBits)
	if t == nil {
		if c.tiles == maxTiles {
			return
		}
		t = &tile{row: a >> tileBits, column: b >> tileBits}
		slot.Store(t)
		c.tiles++
	}
	t.entry(a, b).Store(math.Float64bits(p) | known)
}

// grow publishes a larger directory. A reader that still holds the old one merely misses new tiles.
func (c *Cache) grow(old *directory) *directory {
	d := make(directory, max(8, 4*c.tiles))
	if old != nil {
		for i := range *old {
			if t := (*old)[i].Load(); t != nil {
				_, slot := d.find(t.row, t.column)
				slot.Store(t)
			}
		}
	}
	c.directory.Store(&d)
	return &d
}
