package builder

import (
	"os"
	"strconv"
)

func tune(name string, d int) int {
	if v, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return v
	}
	return d
}
