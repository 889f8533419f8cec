package coder

import "context"

// A stream is a header, blocks and an end. Each block and the end close with a
// seal: the checksum of the stream so far without its earlier seals, which also
// tells if blocks were lost or swapped. A CRC over some bytes and then their own
// CRC is a constant, so no checksum covers one that follows its data.
const (
	magic   = "\x89CTZ"
	version = 1
	// blockSize is the most text in a block.
	blockSize = 8 << 20
)

// await returns when work does, or as soon as ctx ends. A block can take seconds,
// and then its work is left to finish in the background.
func await(ctx context.Context, work func()) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	select {
	case <-done:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
