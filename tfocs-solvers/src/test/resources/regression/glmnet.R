# Writes glmnet.json. GlmnetTest sets up the same cases under the same names.
suppressMessages(library(glmnet))
glmnet.control(epsnr = 1e-14, mxitnr = 1000)
table <- as.matrix(read.csv("diabetes.csv"))
x <- table[, 1:10]
y <- table[, 11]
high <- as.numeric(y > 140)
row <- seq_along(y) - 1
weights <- row %% 4
factors <- c(0, 1, 2, Inf, 1, 1, 0.5, 1, 3, 1)
signs <- c(0, 1, 0, -1, 1, 0, -1, 0, 0, 0)
lower <- ifelse(signs > 0, 0, -Inf)
upper <- ifelse(signs < 0, 0, Inf)

fit <- function(y, lambda, ...) {
  largest <- glmnet(x, y, thresh = 1e-22, maxit = 1e8, nlambda = 5, ...)$lambda[1]
  c(largest, as.vector(coef(glmnet(x, y, lambda = lambda, thresh = 1e-22, maxit = 1e8, ...))))
}
validate <- function(y, lambda, ...) {
  cv <- cv.glmnet(x, y, lambda = lambda * 0.5^(0:7), foldid = row %% 5 + 1, thresh = 1e-22, maxit = 1e8, ...)
  c(cv$lambda.min, cv$lambda.1se, cv$cvm, cv$cvsd)
}
answers <- list(
  weights = fit(y, 1, weights = weights),
  factors = fit(y, 1, penalty.factor = factors),
  signs = fit(y, 1, lower.limits = lower, upper.limits = upper),
  raw = fit(y, 5, standardize = FALSE),
  origin = fit(y, 1, intercept = FALSE),
  rawOrigin = fit(y, 5, intercept = FALSE, standardize = FALSE),
  binomialAll = fit(high, 0.01, family = "binomial", alpha = 0.3, weights = weights,
                    penalty.factor = factors, lower.limits = lower, upper.limits = upper),
  poissonRaw = fit(y, 2, family = "poisson", alpha = 0.5, standardize = FALSE),
  cvGaussian = validate(y, 30, weights = weights),
  cvBinomial = validate(high, 0.2, family = "binomial"),
  cvPoisson = validate(y, 30, family = "poisson"))
numbers <- sapply(answers, function(v) paste(sprintf("%.10g", v), collapse = ", "))
writeLines(c("{", paste0('"', names(answers), '": [', numbers, "]", collapse = ",\n"), "}"), "glmnet.json")
