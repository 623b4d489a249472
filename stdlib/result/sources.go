package result

import (
	"embed"
	"io/fs"
)

//go:embed beside.go cardinalities.go comparison.go distribution.go expectation.go figure.go joint.go
//go:embed origin.go plot.go prose.go sample.go series.go sheet.go trajectory.go
var sources embed.FS

// Sources returns the files whose comments document preloaded names.
func Sources() fs.FS { return sources }
