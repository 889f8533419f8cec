package cache

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"

	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/internal/segment"
)

const (
	lockName   = "cache.lock"
	fileSuffix = ".cached"
	// fileMode keeps the text from other users, whoever may enter the folder.
	fileMode = 0o600
)

// Open locks the cache in dir, and takes over the segments that an earlier process left
// there. Each is checked when it is first asked for. Other files are left alone.
func Open(dir string, limit int64, l *ledger.Ledger) (*Cache, error) {
	if limit <= 0 {
		return nil, fmt.Errorf("%s: the size of a cache must be above 0", dir)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	c := &Cache{
		dir: dir, limit: limit, ledger: l, lock: flock.New(filepath.Join(dir, lockName)),
		turns: make(chan struct{}, parallelLoads), items: make(map[string]*item),
	}
	if locked, err := c.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("locking %s: %w", dir, err)
	} else if !locked {
		return nil, fmt.Errorf("%s: another node is using this cache; give each its own", dir)
	}
	c.ctx, c.cancel = context.WithCancel(context.Background())
	if err := c.adopt(); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Cache) adopt() error {
	entries, err := os.ReadDir(c.dir)
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(c.dir, entry.Name())
		key, _, _ := strings.Cut(name, ".")
		switch info, ours := ledger.ParseKey(key); {
		case !ours || !strings.Contains(name, fileSuffix):
		case strings.HasSuffix(name, fileSuffix) && c.items[key] == nil:
			c.items[key] = &item{key: key, path: path, info: info, counted: true, onDisk: true}
			c.bytes += info.Size
			err = errors.Join(err, os.Chmod(path, fileMode))
		default: // half a download, or a second copy
			err = errors.Join(err, os.Remove(path))
		}
	}
	c.makeRoom(0, 0)
	return err
}

// newPath differs each time, since a dropped copy may be in use while the next arrives.
func (c *Cache) newPath(key string) string {
	return filepath.Join(c.dir, key+"."+rand.Text()[:8]+fileSuffix)
}

func (c *Cache) load(it *item) {
	c.turns <- struct{}{}
	c.mutex.Lock()
	c.count(it)
	c.mutex.Unlock()
	opened, err := c.openOrFetch(it)
	<-c.turns

	c.mutex.Lock()
	defer c.mutex.Unlock()
	it.segment, it.err, it.onDisk = opened, err, err == nil
	if err != nil && c.items[it.key] == it {
		c.drop(it)
	}
	c.unpinLocked(it)
	close(it.loaded)
}

func (c *Cache) openOrFetch(it *item) (*segment.Segment, error) {
	if c.ctx.Err() != nil {
		return nil, errClosed
	}
	if it.onDisk {
		if left, err := segment.OpenFile(it.path, it.info); err == nil {
			if left.File.Verify() == nil {
				return left, nil
			}
			_ = left.File.Close() // it was only read
		}
		_ = os.Remove(it.path) // to stay within the limit; the download replaces it anyway
	}
	if err := c.ledger.Download(c.ctx, it.info, it.path, fileMode); err != nil {
		return nil, err
	}
	return segment.OpenFile(it.path, it.info)
}

// Close stops the downloads and unlocks the folder, whose files stay. An entry that is in
// use stays open until its Release.
func (c *Cache) Close() error {
	c.mutex.Lock()
	c.cancel()
	c.mutex.Unlock()
	c.loads.Wait()
	c.Keep(func(string) bool { return false })
	return c.lock.Unlock()
}
