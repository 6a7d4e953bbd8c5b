"""Domain adaptation on covariance matrices: scikit-learn estimators and numerical kernels over the Msa.Native engine."""
from ._estimators import MSAClassifier, MSARegressor
from ._functions import eigh, embed, emd, engine

__all__ = ["MSAClassifier", "MSARegressor", "eigh", "embed", "emd", "engine"]
