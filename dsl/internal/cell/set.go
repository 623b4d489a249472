package cell

import (
	"go/token"
	"sync"
)

// A Set holds a session's cells, to find the one that a position lies in.
// It is safe for concurrent use.
type Set struct {
	Files *token.FileSet
	cells sync.Map // *token.File to *Cell
}

// NewSet returns an empty set.
func NewSet() *Set {
	files := token.NewFileSet()
	files.AddFile("", -1, headroom)
	return &Set{Files: files}
}

// At returns the cell that holds pos, or nil.
func (s *Set) At(pos token.Pos) *Cell {
	found, _ := s.cells.Load(s.Files.File(pos))
	c, _ := found.(*Cell)
	return c
}

// Remove forgets a cell of which nothing was kept.
func (s *Set) Remove(c *Cell) {
	s.cells.Delete(c.File)
	s.Files.RemoveFile(c.File)
}

func (s *Set) add(name, text string) *Cell {
	file := s.Files.AddFile(name, -1, len(text))
	lines := []int{0}
	for offset := 1; offset < len(text); offset++ {
		if text[offset-1] == '\n' {
			lines = append(lines, offset)
		}
	}
	file.SetLines(lines)
	c := &Cell{File: file, Text: text}
	s.cells.Store(file, c)
	return c
}
