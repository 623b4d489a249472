package process

import (
	"embed"
	"io/fs"
)

//go:embed family.go grid.go process.go
var sources embed.FS

// Sources returns the files whose comments document preloaded names.
func Sources() fs.FS { return sources }
