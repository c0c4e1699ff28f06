"""Posts a request, follows the fit and prints the estimates. Needs only the standard library.

    python3 fit.py REQUEST.json [URL]      Set COSTATE_KEY if the service has API keys.
"""

import json
import os
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen


def call(url, body=None):
    headers = {"Content-Type": "application/json"}
    if os.environ.get("COSTATE_KEY"):
        headers["Authorization"] = "Bearer " + os.environ["COSTATE_KEY"]
    try:
        return urlopen(Request(url, body, headers))
    except HTTPError as refusal:
        sys.exit(refusal.read().decode())


def follow(job_url):
    """Prints each step, and returns the job when it ends."""
    event = None
    with call(job_url + "/events") as stream:
        for line in stream:
            field, _, text = line.decode().partition(":")
            if field == "event":
                event = text.strip()
            elif field == "data":
                data = json.loads(text)
                if event == "end":
                    return data
                print(f"step {data['step']}: loss {data['loss']}", file=sys.stderr)
    sys.exit("The stream broke off. The job goes on at " + job_url)


def main(file, url="http://localhost:8080"):
    with call(url + "/jobs", Path(file).read_bytes()) as answer:
        job = follow(url + "/jobs/" + json.load(answer)["id"])
    for warning in job["warnings"]:
        print("warning:", warning, file=sys.stderr)
    if job["status"] != "succeeded":
        sys.exit(job["error"]["detail"] if job.get("error") else f"The job was {job['status']}.")
    wanted = ("converged", "estimates", "standardErrors")
    print(json.dumps({name: job["result"].get(name) for name in wanted}, indent=2))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
