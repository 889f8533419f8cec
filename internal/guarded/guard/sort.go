package guard

import (
	"context"
	"slices"
)

// Sort is [slices.SortFunc] for lists that may take seconds: it stops with ctx.
func Sort[T any](ctx context.Context, items []T, compare func(a, b T) int) {
	const comparisonsPerLook = 4096
	if len(items) < comparisonsPerLook {
		slices.SortFunc(items, compare)
		return
	}
	var comparisons uint
	slices.SortFunc(items, func(a, b T) int {
		if comparisons++; comparisons%comparisonsPerLook == 0 {
			Alive(ctx)
		}
		return compare(a, b)
	})
}
