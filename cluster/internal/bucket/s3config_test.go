package bucket

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
)

func configure(t *testing.T, config, credentials string) {
	buckettest.Isolate(t)
	must(t, os.WriteFile(os.Getenv("AWS_CONFIG_FILE"), []byte(config), 0o600))
	must(t, os.WriteFile(os.Getenv("AWS_SHARED_CREDENTIALS_FILE"), []byte(credentials), 0o600))
}

func TestProfileGivesEndpointRegionAndKeys(t *testing.T) {
	server := buckettest.Serve(t)
	var signature atomic.Value
	server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		signature.Store(r.Header.Get("Authorization"))
		sound.ServeHTTP(w, r)
	})
	for _, endpoint := range []string{"endpoint_url = %s", "services = own\n[services own]\ns3 =\n  endpoint_url = %s"} {
		configure(t, "[profile minio]\nregion = gal-1\n"+fmt.Sprintf(endpoint, server.URL), "[minio]\naws_access_key_id = ana\naws_secret_access_key = sesame\n")
		t.Setenv("AWS_PROFILE", "minio")
		b := open(t, server.Location)
		if got := b.(*s3).client.Load().Options().BaseEndpoint; got == nil || *got != server.URL { // before any request can go astray
			t.Fatalf("%s: the endpoint is not the profile's", endpoint)
		}
		put(t, b, "key", "mar")
		if got := signature.Load().(string); !strings.Contains(got, "Credential=ana/") || !strings.Contains(got, "/gal-1/s3/") {
			t.Errorf("signed with %s", got)
		}
	}
}

func TestMistakesInTheConfigurationAreNamed(t *testing.T) {
	const keys = "aws_access_key_id = ana\naws_secret_access_key = sesame\n"
	for config, cause := range map[string]string{
		"[profile other]\n" + keys:                                  "profile, mine",
		"[profile mine]\nregion = gal-1\n":                          "no credentials",
		"[profile mine]\naws_access_key_id = ana\n":                 "credentials",
		"[profile mine]\ncredential_process = exit 3\n":             "exit status 3",
		"[profile mine]\nendpoint_url = 127.0.0.1:9\n" + keys:       "endpoint_url",
		"[profile mine]\nrole_arn = arn:x\nsource_profile = gone\n": "gone",
	} {
		configure(t, config, "")
		t.Setenv("AWS_PROFILE", "mine")
		if _, err := Open(t.Context(), "s3://tests"); !strings.Contains(fmt.Sprint(err), cause) || strings.Contains(fmt.Sprint(err), "sesame") {
			t.Errorf("%q gave %v", config, err)
		}
	}
}

func TestBucketIsFollowedToItsRegion(t *testing.T) {
	server := buckettest.Serve(t)
	server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		if w.Header().Set("X-Amz-Bucket-Region", "eu-south-2"); strings.Contains(r.Header.Get("Authorization"), "/eu-south-2/") {
			sound.ServeHTTP(w, r)
		} else {
			buckettest.Refuse(w, http.StatusMovedPermanently, "PermanentRedirect")
		}
	})
	put(t, open(t, server.Location), "key", "mar")
	if got, err := get(t, open(t, server.Location), "key", 0); got != "mar" {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestListingIsWholeOrAnError(t *testing.T) {
	server := buckettest.Serve(t)
	const first = "<ListBucketResult><EncodingType>url</EncodingType><Contents><Key>a/prefix/a+b%2B%01</Key></Contents><IsTruncated>true</IsTruncated>"
	for reply, want := range map[string]string{
		first + "<NextContinuationToken>on</NextContinuationToken></ListBucketResult>": "a b+\x01,z,",
		first + "</ListBucketResult>": "error", first: "error", "": "error", "<html>Sign in</html>": "error",
	} {
		server.Inject(func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
			if r.URL.Query().Get("continuation-token") == "on" {
				fmt.Fprint(w, "<ListBucketResult><Contents><Key>a/prefix/z</Key></Contents><IsTruncated>false</IsTruncated></ListBucketResult>")
			} else {
				fmt.Fprint(w, reply)
			}
		})
		var got string
		for object, err := range open(t, server.Location).List(t.Context(), "") {
			if got += object.Key + ","; err != nil {
				got = "error"
			}
		}
		if got != want {
			t.Errorf("%q gave %q", reply, got)
		}
	}
}
