package main

import "github.com/spf13/cobra"

// These commands are ctsearch's own, with a cluster for their store.

func indexCommand(c *cluster) *cobra.Command {
	cmd := c.IndexCommand(c)
	cmd.Use, cmd.Short = "index BUCKET [PATH...]", "Add and update documents, on the nodes"
	cmd.Long = `Create or update the store in a bucket, as ctsearch index does, and with its flags.
A PATH is s3://NAME/PREFIX, or a file or folder that every node sees at the same path.

The nodes build the segments. It returns once the run is committed, and a run commits
whole or not at all. Of two runs at once, the later to commit fails and changes nothing.`
	cmd.Example = `  ctsearch-cluster index s3://library/main s3://library/books/ --nats nats://bus:4222
  ctsearch-cluster index /shared/bucket /shared/books --prune --metadata catalogue.csv --metadata-key filename`
	return cmd
}

func removeCommand(c *cluster) *cobra.Command {
	cmd := c.RemoveCommand(c)
	cmd.Use, cmd.Short = "rm BUCKET ID...", "Remove documents"
	cmd.Long = `Remove documents: all of them, or none if an ID is unknown. Their bytes stay in the
bucket until a merge rewrites their segment.

With -r an ID may also be a folder, an archive or a file of records, and every
document below it or in it is removed.`
	cmd.Example = `  ctsearch-cluster rm s3://library/main books/draft.txt --nats nats://bus:4222
  ctsearch-cluster rm -r s3://library/main books/drafts --nats nats://bus:4222`
	return cmd
}

func serveCommand(c *cluster) *cobra.Command {
	cmd := c.ServeCommand(c)
	cmd.Use = "serve BUCKET"
	cmd.Long = `Serve the page and the JSON API of ctsearch serve, with the same answers, which the
nodes work out. An answer is whole, or it is an error that names what was out of
reach. The server only reads, follows the commits, and may run in several copies.

By default only this machine can connect. Any other address needs --token-file, or
--public to let whoever reaches it read every document. There is no TLS.`
	cmd.Example = `  ctsearch-cluster serve s3://library/main --nats nats://bus:4222
  ctsearch-cluster serve s3://library/main --nats nats://bus:4222 --addr :8080 --token-file token`
	return cmd
}
