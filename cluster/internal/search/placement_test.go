package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/store"
)

func TestPlacesAreEvenAndOutlastTheLossOfANode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var segments []store.SegmentInfo
	for range 300 {
		segments = append(segments, store.SegmentInfo{Seed: random.Uint32(), Size: 1000})
	}
	var nodes []bus.Node
	for i := range 5 {
		nodes = append(nodes, bus.Node{ID: fmt.Sprint("node", i)})
	}
	before, after, load := Place(segments, nodes), Place(segments, nodes[1:]), map[string]int{}
	for i := range segments {
		load[before[i][0]]++
		for _, keeper := range before[i][:Copies] {
			if keeper != nodes[0].ID && !slices.Contains(after[i][:Copies], keeper) {
				t.Errorf("segment %d left %s, which is still there", i, keeper)
			}
		}
	}
	for _, node := range nodes {
		if load[node.ID] < 57 || load[node.ID] > 63 {
			t.Errorf("%s searches %d of 300", node.ID, load[node.ID])
		}
	}
}
