# Posts a request, follows the fit and prints the estimates. Needs the packages curl and jsonlite.
#
#   Rscript fit.R REQUEST.json [URL]      Set COSTATE_KEY if the service has API keys.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) == 0) stop("Usage: Rscript fit.R REQUEST.json [URL]", call. = FALSE)
url <- if (length(arguments) > 1) arguments[2] else "http://localhost:8080"

new_handle <- function(...) {
  headers <- list("Content-Type" = "application/json")
  key <- Sys.getenv("COSTATE_KEY")
  if (nzchar(key)) headers$Authorization <- paste("Bearer", key)
  curl::handle_setheaders(curl::new_handle(...), .list = headers)
}

post <- function(file) {
  body <- readBin(file, "raw", file.size(file))
  answer <- curl::curl_fetch_memory(paste0(url, "/jobs"), new_handle(postfields = body))
  if (answer$status_code >= 400) stop(rawToChar(answer$content), call. = FALSE)
  jsonlite::fromJSON(rawToChar(answer$content))
}

# Prints each step, and returns the job when it ends.
follow <- function(job_url) {
  stream <- curl::curl(paste0(job_url, "/events"), open = "r", handle = new_handle())
  on.exit(close(stream))
  while (length(line <- readLines(stream, n = 1, encoding = "UTF-8")) > 0) {
    if (startsWith(line, "event:")) event <- trimws(substring(line, 7))
    if (!startsWith(line, "data:")) next
    data <- jsonlite::fromJSON(sub("^data:", "", line))
    if (event == "end") return(data)
    message("step ", data$step, ": loss ", data$loss)
  }
  stop("The stream broke off. The job goes on at ", job_url, call. = FALSE)
}

job <- follow(paste0(url, "/jobs/", post(arguments[1])$id))
for (warning in job$warnings) message("warning: ", warning)
if (job$status != "succeeded") stop("The job ", job$status, ". ", job$error$detail, call. = FALSE)
wanted <- names(job$result) %in% c("converged", "estimates", "standardErrors")
cat(jsonlite::toJSON(job$result[wanted], auto_unbox = TRUE, digits = NA, pretty = TRUE), "\n")
