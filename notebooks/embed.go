// Package notebooks holds the example notebooks that "binlab examples" writes out.
package notebooks

import "embed"

// Files has the notebooks at its root, with their outputs.
//
//go:embed *.ipynb
var Files embed.FS
